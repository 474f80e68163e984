import { SREG } from '../mcu/core/core-memory';
import { bitOf, flagCell, flagCells, packFlags } from './flags';
import { Scratch, TO_HOST } from './layout';
import * as wasm from './wasm';
import type { CompiledFunction, Label } from './wasm';

const ADDRESS = 0;
const ENTRY = 1;

/** Goes from region to region without leaving WebAssembly, and returns the address at which none goes on. */
export function compileDispatcher(memory: WebAssembly.Memory, regionsByAddress: WebAssembly.Table): CompiledFunction {
  const address = wasm.local(ADDRESS);
  const next: Label = {};
  const body = [
    flagCells.map((cell, bit) => wasm.store8(cell, flagCell(bit, bitOf(wasm.load8(SREG), bit)))),
    wasm.loop(next, [
      wasm.setLocal(ENTRY, wasm.load16(wasm.shiftLeft(address, 1), Scratch.entries)),
      wasm.when(wasm.local(ENTRY), [
        wasm.setLocal(ADDRESS, wasm.callTable(address, wasm.subtract(wasm.local(ENTRY), 1))),
        wasm.when(wasm.less(address, TO_HOST), wasm.branch(next)),
      ]),
    ]),
    wasm.store8(SREG, packFlags(wasm.load8(SREG), wasm.load8)),
    wasm.returnWith(wasm.and(address, TO_HOST - 1)),
  ];
  return wasm.compileFunction(body, 1, { memory, table: regionsByAddress });
}
