import { existsSync, mkdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const CACHE = fileURLToPath(new URL('../../.cache/bench', import.meta.url));

/** Real tables live outside the repository. */
export const REAL_DATA =
  process.env.KINDLING_DATA ?? fileURLToPath(new URL('../../../shared/data', import.meta.url));

/** The path of a generated file. `generate` writes it, if it is not there yet, to the path that it is given. */
export async function cached(
  name: string,
  generate: (path: string) => void | Promise<void>,
): Promise<string> {
  const path = join(CACHE, name);
  if (existsSync(path)) return path;
  mkdirSync(CACHE, { recursive: true });
  const draft = join(CACHE, `draft-${name}`);
  await generate(draft);
  renameSync(draft, path);
  return path;
}
