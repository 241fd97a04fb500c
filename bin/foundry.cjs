#!/usr/bin/env node
// Node 22.8 and later can keep compiled code between runs.
require('node:module').enableCompileCache?.();
require('../dist/cli/main.cjs');
