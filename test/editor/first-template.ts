// What the template spi-595-bicolor should do, according to its source.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { lineOf, repositoryRoot } from '../support/firmware';

export const TEMPLATE = 'spi-595-bicolor';

const source = readFileSync(path.join(repositoryRoot, 'firmware-templates', TEMPLATE, 'main.c'), 'utf8');
export const lines = {
  nextRow: lineOf(source, 'row = (row + 1) % 8;'),
  sendRed: lineOf(source, 'spi_send(red[row]);'),
  sendGreen: lineOf(source, 'spi_send(green[row]);'),
  sendRows: lineOf(source, 'spi_send(cathodes);'),
  latch: lineOf(source, '  spi_end();'),
};

/** R is red, G green and Y both. */
export const picture = ['.GG..YYY', 'GGGG.YY.', 'GGGG.Y..', '.GG....R', '......RR', '.....R.R', '....RRRR', '...R...R'];

export const onlyRow = (row: number) => picture.map((text, index) => (index === row ? text : '........'));
