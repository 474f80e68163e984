import { existsSync } from 'node:fs';
import path from 'node:path';
import { globSync } from 'tinyglobby';
import { expect, test } from 'vitest';
import { repositoryRoot } from '../support/firmware';
import { pages, readPage } from './manual';

const withoutBlocks = (page: string) => readPage(page).replace(/^ *```[^]*?^ *```$/gm, '');

function linksOf(page: string) {
  const text = withoutBlocks(page).replace(/`[^`\n]*`/g, '');
  const targets = [...text.matchAll(/\]\(([^)\s]+)|\bsrc="([^"]+)"/g)].map((match) => match[1] ?? match[2]);
  return targets
    .filter((target) => !/^\w+:/.test(target))
    .map((target) => {
      const [file, anchor] = target.split('#');
      return { target, anchor, file: file ? path.posix.join(path.posix.dirname(page), file) : page };
    });
}

/** As GitHub and the Marketplace name headings. */
function anchorsOf(page: string) {
  const headings = [...withoutBlocks(page).matchAll(/^#+ (.*)$/gm)].map(([, heading]) => heading.toLowerCase());
  return headings.map((heading) => heading.replace(/[^\p{L}\p{N} _-]/gu, '').replaceAll(' ', '-'));
}

test.each(pages)('the links and pictures of %s resolve', (page) => {
  const broken = linksOf(page).filter(
    ({ file, anchor }) => !existsSync(path.join(repositoryRoot, file)) || (anchor && !anchorsOf(file).includes(anchor)),
  );
  expect(broken.map(({ target }) => target)).toEqual([]);
});

test('something links to every page and picture in docs/', () => {
  const linked = pages.flatMap((page) => linksOf(page).flatMap(({ file }) => (file === page ? [] : [file])));
  expect(globSync('docs/**', { cwd: repositoryRoot }).filter((file) => !linked.includes(file))).toEqual([]);
});
