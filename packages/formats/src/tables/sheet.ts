export * from './sheets/sheet';
