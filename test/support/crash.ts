export * from '../../src/testing/crash.ts';
