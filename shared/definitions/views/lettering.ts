import { type AttributesOf, bool, choice, color } from '../fields.ts';
import { when } from '../plots/common-fields.ts';

export const VIEW = { effect: 'view' } as const;
export const FAMILIES = ['Arial', 'Courier', 'Times'] as const;

export const textColorFields = {
  useForegroundForTextColor: bool(true, { label: 'Usual text colour', ...VIEW }),
  textColor: color([0, 0, 0, 255], {
    label: 'Text colour',
    ...VIEW,
    shownWhen: when('useForegroundForTextColor', false),
  }),
};

/** The look of the text of annotation objects and legends. */
export const letteringFields = {
  ...textColorFields,
  fontFamily: choice(FAMILIES, 'Arial', { label: 'Font', ...VIEW }),
  fontBold: bool(false, { label: 'Bold', ...VIEW }),
  fontItalic: bool(false, { label: 'Italic', ...VIEW }),
  fontShadow: bool(false, { label: 'Shadow', ...VIEW }),
};

export type Lettering = AttributesOf<typeof letteringFields>;
