/** Loads the addon on first use. No other file touches it. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { KindlingError } from '../errors.js';
import { packageRoot, requireOwn } from './package.js';

/** The instruction sets, narrowest first. `reference` is the plain loops that tests compare with. */
export const SIMD_LEVELS = ['reference', 'baseline', 'avx2', 'avx512'] as const;
export type SimdLevel = (typeof SIMD_LEVELS)[number];

export interface Settings {
  threads: number;
  simd: SimdLevel;
}

export type JobListener = (event: 'progress' | 'done' | 'failed', payload: unknown) => void;

export interface Addon {
  readonly bestSimd: SimdLevel;
  /** Buffers with any contents, whose memory is kept for the next ones when they are collected. */
  takeBuffers(args: { sizes: Uint32Array }): ArrayBuffer[] | undefined;
  /** Frees the memory that has been kept. */
  releaseSpare(): void;
  /** Runs an operation on this thread and the pool. */
  run(operation: string, args: object, settings: Settings): unknown;
  /** Starts an operation as a job, and returns a function that stops it. */
  start(operation: string, args: object, settings: Settings, listener: JobListener): () => void;
}

/** The flag is for those whose npm is set to run no scripts, where a rebuild would do nothing. */
const REBUILD = 'npm rebuild kindling-ml --ignore-scripts=false';

/** Loads the addon that was built in, or shipped with, the package at `root`. */
export function loadAddon(root: string): Addon {
  try {
    const load = requireOwn('node-gyp-build', root) as (root: string) => Addon;
    return load(root);
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    const reason = code === 'ERR_DLOPEN_FAILED' ? ` (${message.trim()})` : '';
    const command = existsSync(join(root, 'scripts', 'build.js')) ? 'npm run build' : REBUILD;
    throw new KindlingError(
      'NO_BINARY',
      `Kindling has no native binary that loads on ${process.platform}-${process.arch}${reason}. ` +
        `Build one, with a C++20 compiler and Python 3 installed: ${command}`,
      { cause },
    );
  }
}

let loaded: Addon | undefined;

export function addon(): Addon {
  return (loaded ??= loadAddon(packageRoot()));
}
