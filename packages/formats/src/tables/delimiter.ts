export * from './sheets/read-sheet';
