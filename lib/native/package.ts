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

/** Loads a dependency, or a file by its path from the package's folder. */
export function requireOwn(id: string, root = packageRoot()): unknown {
  return createRequire(join(root, 'package.json'))(id);
}

/** The bundle calls this for each of its parts; see scripts/deferring.js. A part's path names the build that it is of. */
export function requirePart(path: string): unknown {
  const root = packageRoot();
  try {
    return requireOwn(path, root);
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    if (code === undefined) throw cause;
    const remedy =
      code === 'MODULE_NOT_FOUND'
        ? 'The package was moved or upgraded after it was imported or bundled. Restart the program, or bundle it again.'
        : `The system answered ${code}. Mend that, and try again.`;
    throw new KindlingError('IO', `Kindling cannot load its file ${join(root, path)}. ${remedy}`, { cause });
  }
}
