// The name under which a client keeps a data breakpoint, perhaps from one session to the next.
import { MemoryBase, type LinearAddress } from '../../debug-info/addresses';
import type { DebugInfo } from '../../debug-info/debug-info';
import { RequestError } from '../request-error';

export interface WatchedData {
  readonly name: string;
  readonly address: LinearAddress;
  readonly bytes: number;
}

/** A place within a global is named by its symbol, so that the breakpoint follows it when a new build moves it. */
export function encodeDataId(
  { name, address, bytes }: WatchedData,
  debugInfo: DebugInfo,
): { dataId: string; isInSymbol: boolean } {
  const symbol = debugInfo.symbolAt(address);
  const isInSymbol =
    symbol !== undefined &&
    address + bytes <= symbol.address + symbol.size &&
    debugInfo.symbolNamed(symbol.name)?.address === symbol.address;
  const place = isInSymbol ? `${symbol.name}+${address - symbol.address}` : `+${address - MemoryBase.data}`;
  return { dataId: `${place}/${bytes}/${name}`, isInSymbol };
}

export function decodeDataId(dataId: string, debugInfo: DebugInfo): WatchedData {
  const [, symbol, offset, bytes, name] = /^([^+]*)\+(\d+)\/(\d+)\/(.*)$/s.exec(dataId) ?? [];
  if (name === undefined) throw new RequestError('This data breakpoint is not one of Scanline. Set it again.');
  const base = symbol === '' ? MemoryBase.data : debugInfo.symbolNamed(symbol)?.address;
  if (base === undefined) throw new RequestError(`This build has no variable ${symbol}.`);
  return { name, address: base + Number(offset), bytes: Number(bytes) };
}
