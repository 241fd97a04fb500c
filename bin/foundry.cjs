#!/usr/bin/env node
require('./parts.cjs').runParts(require('node:path').join(__dirname, '../dist/cli'), 'main.cjs');
