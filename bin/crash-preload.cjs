// For foundry-release/testing alone, which loads it into foundry before that starts. It lists every journal write and every effect in CRASH_LOG,
// and kills the process just before the one numbered CRASH_AT.
const childProcess = require('node:child_process');
const fs = require('node:fs');
const http = require('node:http');
const { basename } = require('node:path');

const { CRASH_LOG, CRASH_AT } = process.env;
const { writeSync, renameSync, rmSync } = fs;
const log = fs.openSync(CRASH_LOG, 'w');
let number = 0;

function reach(label) {
  writeSync(log, `${label.replaceAll('\n', ' ')}\n`);
  if (String(number++) !== CRASH_AT) return;
  process.kill(process.pid, 'SIGKILL');
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
}

fs.writeSync = (descriptor, bytes, ...rest) => {
  const record = descriptor > 2 && String(bytes).match(/^\{"type":"(\w+)"(?:,"(?:mark|key)":"([^"]*)")?/);
  if (record) reach(`journal ${record[1]} ${record[2] ?? ''}`);
  return writeSync(descriptor, bytes, ...rest);
};

fs.renameSync = (from, to) => {
  if (!/[0-9a-f-]{36}\.lock$|[\\/]work[\\/]/.test(to)) reach(`write ${basename(to)}`);
  return renameSync(from, to);
};

fs.rmSync = (path, options) => {
  if (/[0-9a-f-]{36}\.lock$/.test(path)) reach('unlock');
  return rmSync(path, options);
};

const { spawn } = childProcess;
childProcess.spawn = (file, args, options) => {
  // Only the commands that change something have this variable.
  if (options?.env?.FOUNDRY_COMMAND_ID || args.includes('push')) reach(`run ${file} ${args.join(' ')}`);
  return spawn(file, args, options);
};

const { request } = http;
http.request = (...args) => {
  const method = args.find((argument) => argument?.method)?.method ?? 'GET';
  if (!['GET', 'HEAD'].includes(method)) reach(`send ${method}`);
  return request(...args);
};

const { fetch } = globalThis;
globalThis.fetch = (resource, options) => {
  const method = (options?.method ?? resource?.method ?? 'GET').toUpperCase();
  if (!['GET', 'HEAD'].includes(method)) reach(`send ${method}`);
  return fetch(resource, options);
};
