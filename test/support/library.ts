import { mkdirSync, symlinkSync } from 'node:fs';
import { checkout, type Sandbox } from './sandbox.ts';

/** Lets the sandbox's modules import the built `foundry-release`, from outside the project's tree. */
export function linkLibrary(box: Sandbox): Sandbox {
  mkdirSync(box.path('../node_modules'));
  symlinkSync(checkout, box.path('../node_modules/foundry-release'));
  return box;
}
