import * as v from 'valibot';
import { Problem } from '../../system/problem.ts';
import type { Plugin } from '../plugin.ts';

export const plugin: Plugin = {
  options: v.looseObject({}),
  plan: () => Promise.reject(new Problem('This release command is not built yet.')),
};
