export { type CrashPlan, type CrashStory, crashEverywhere, runCrashing } from './crash.ts';
export { type Files, type Result, type RunOptions, Sandbox, type Started } from './sandbox.ts';
