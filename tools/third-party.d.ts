// Stands for every other package while the library's declarations are bundled. They name none, and reading those
// packages' types would be most of the work.
export {};
