import { InspectionError, type CompiledExpression } from '../inspection/inspection';

/** Text with expressions in braces; `\{` is a brace. An expression that fails gives its reason, and the rest is shown. */
export function compileLogMessage(message: string, compile: (expression: string) => CompiledExpression): () => string {
  const pieces = message.split(/(?<!\\)\{([^{}]+)\}/).map((piece, index): (() => string) => {
    if (index % 2 === 0) return () => piece.replace(/\\([{}])/g, '$1');
    const expression = compile(piece);
    return () => {
      try {
        return expression.text();
      } catch (error) {
        if (error instanceof InspectionError) return `<${error.message}>`;
        throw error;
      }
    };
  });
  return () => pieces.map((piece) => piece()).join('');
}
