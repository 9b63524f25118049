/** Finds the installed package, whose binary and lazily loaded parts are files. */
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { KindlingError } from '../errors.js';

/** The package finds itself by name, which works wherever a bundler has put this code, if it is installed there. */
function findRoot(): string {
  try {
    return dirname(createRequire(import.meta.url).resolve('kindling-ml/package.json'));
  } catch (cause) {
    throw new KindlingError(
      'NO_BINARY',
      'Kindling was bundled, and cannot find its native binary. Leave it out of the bundle ' +
        '(esbuild --external:kindling-ml), and install it where the bundle runs: npm install kindling-ml',
      { cause },
    );
  }
}

let found: string | undefined;

export const packageRoot = (): string => (found ??= findRoot());

/** Loads a dependency, or a file by its path from the package's folder. The bundle loads its parts with it. */
export function requireOwn(id: string, root = packageRoot()): unknown {
  return createRequire(join(root, 'package.json'))(id);
}
