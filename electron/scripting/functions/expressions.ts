import { FarglassError } from '../../../shared/errors.ts';
import type { NamedExpression } from '../../../shared/protocol/catalog.ts';
import { action, getter, type ScriptFunction, type ScriptFunctions, text } from '../calls.ts';
import type { Session } from '../session/session.ts';

export function defineExpression(session: Session, expression: NamedExpression): void {
  const others = session.scene.expressions.filter(({ name }) => name !== expression.name);
  session.apply({ type: 'setExpressions', expressions: [...others, expression] });
}

const definer = (kind: string): [string, ScriptFunction] => [
  `Define${kind}Expression`,
  action(
    `Defines or replaces a ${kind.toLowerCase()} expression, for all sources.`,
    { name: text, definition: text },
    defineExpression,
  ),
];

export const EXPRESSION_FUNCTIONS: ScriptFunctions = {
  ...Object.fromEntries(['Scalar', 'Vector', 'Tensor', 'Array', 'Curve', 'Mesh', 'Material'].map(definer)),
  DeleteExpression: action('Forgets an expression.', { name: text }, (session, { name }) => {
    const expressions = session.scene.expressions.filter((expression) => expression.name !== name);
    if (expressions.length === session.scene.expressions.length)
      throw new FarglassError(`There is no expression "${name}".`);
    session.apply({ type: 'setExpressions', expressions });
  }),
  Expressions: getter(
    'The name and definition of each expression.',
    {},
    'tuple[tuple[str, str], ...]',
    ({ scene, source }) =>
      [...scene.expressions, ...(source?.info.expressions ?? [])].map(({ name, definition }) => [name, definition]),
  ),
};
