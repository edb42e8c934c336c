export interface ControlProps<Value> {
  id: string;
  label: string;
  value: Value;
  /** The edit costs only a redraw, so it applies while typing or dragging. */
  live: boolean;
  /** Throws when the value does not suit the field. */
  onChange(value: Value): void;
  onProblem(message?: string): void;
}
