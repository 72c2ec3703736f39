import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';

export async function write(dir: string, files: Record<string, unknown>): Promise<string> {
  for (const [name, content] of Object.entries(files)) {
    await mkdir(dirname(join(dir, name)), { recursive: true });
    await writeFile(join(dir, name), typeof content === 'string' ? content : JSON.stringify(content), { mode: 0o755 });
  }
  return dir;
}

export const using = (names: string, scripts = {}, more = {}) => ({
  'package.json': {
    scripts,
    devDependencies: Object.fromEntries(names.split(' ').map((name) => [name, '*'])),
    ...more,
  },
});
