/** Our side runs as plain JavaScript, as a user's program does. A TypeScript loader would double the heap that V8 collects. */
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build } from 'rolldown';
import { CACHE } from './data/cache.js';

/** Bundles measure.ts, and gives the path of the result. */
export async function compileMeasure(): Promise<string> {
  const file = join(CACHE, 'measure.mjs');
  await build({
    input: fileURLToPath(new URL('measure.ts', import.meta.url)),
    platform: 'node',
    external: (id, _importer, isResolved) => !isResolved && /^[@a-z]/.test(id),
    resolve: { extensionAlias: { '.js': ['.ts', '.js'] } },
    plugins: [
      {
        name: 'places',
        // Modules find their files from where they were written.
        transform: (code, id) => code.replaceAll('import.meta.url', JSON.stringify(pathToFileURL(id).href)),
      },
    ],
    output: { file, codeSplitting: false },
  });
  return file;
}
