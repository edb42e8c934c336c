/** VisIt names what some operators make `operators/OPERATOR/INPUT`. Plotting such a name brings its operator along. */
export function operatorVariable(name: string): { operator: string; input: string } | undefined {
  const [, operator, input] = /^operators\/(IntegralCurve|Lineout)\/(.+)$/s.exec(name) ?? [];
  return operator ? { operator, input } : undefined;
}
