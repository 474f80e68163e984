import type { CType } from '../../../debug-info/c-type';
import type { Value } from '../value';

/** A parsed C expression. */
export type Syntax =
  | { readonly kind: 'constant'; readonly value: Value }
  | { readonly kind: 'name'; readonly name: string }
  | { readonly kind: 'member'; readonly object: Syntax; readonly name: string }
  | { readonly kind: 'index'; readonly object: Syntax; readonly index: Syntax }
  | { readonly kind: 'call'; readonly name: string; readonly operands: readonly Syntax[] }
  | { readonly kind: 'unary'; readonly operator: string; readonly operand: Syntax }
  | { readonly kind: 'cast'; readonly type: CType; readonly operand: Syntax }
  | { readonly kind: 'binary'; readonly operator: string; readonly left: Syntax; readonly right: Syntax }
  /** `operator` is that of a compound assignment: `|` for `|=`, and empty for `=`. */
  | { readonly kind: 'assignment'; readonly operator: string; readonly left: Syntax; readonly right: Syntax }
  | { readonly kind: 'conditional'; readonly test: Syntax; readonly ifTrue: Syntax; readonly ifFalse: Syntax };

/** A node and all below it. */
export function nodesOf(node: Syntax): Syntax[] {
  return [node, ...operandsOf(node).flatMap(nodesOf)];
}

function operandsOf(node: Syntax): readonly Syntax[] {
  switch (node.kind) {
    case 'constant':
    case 'name':
      return [];
    case 'member':
      return [node.object];
    case 'index':
      return [node.object, node.index];
    case 'call':
      return node.operands;
    case 'unary':
    case 'cast':
      return [node.operand];
    case 'binary':
    case 'assignment':
      return [node.left, node.right];
    case 'conditional':
      return [node.test, node.ifTrue, node.ifFalse];
  }
}
