import { type CSSVariablesResolver, createTheme } from '@mantine/core';

const compact = { defaultProps: { size: 'xs' } };
const instant = { duration: 0 };
const dropdown = { defaultProps: { size: 'xs', comboboxProps: { shadow: 'md' }, maxDropdownHeight: 300 } };

export const theme = createTheme({
  fontFamily: '"Inter Variable", system-ui, sans-serif',
  fontFamilyMonospace: 'ui-monospace, "SF Mono", Menlo, Consolas, "DejaVu Sans Mono", monospace',
  fontSizes: { xs: '12px', sm: '13px', md: '14px', lg: '16px', xl: '20px' },
  primaryColor: 'glass',
  primaryShade: { light: 7, dark: 7 },
  defaultRadius: 5,
  cursorType: 'pointer',
  respectReducedMotion: true,
  colors: {
    glass: [
      '#eaf5fb',
      '#d5e9f5',
      '#a9d3ec',
      '#7fbde4',
      '#5aa9db',
      '#3b97d1',
      '#2382bd',
      '#166ba3',
      '#115887',
      '#0d466c',
    ],
    dark: [
      '#dfe3ea',
      '#c2c8d2',
      '#9ba3b1',
      '#7b8494',
      '#3a414e',
      '#2f3541',
      '#262b35',
      '#1c2028',
      '#161920',
      '#101217',
    ],
  },
  components: {
    ActionIcon: { defaultProps: { variant: 'subtle', color: 'gray' } },
    Autocomplete: dropdown,
    Button: { ...compact, styles: { root: { fontWeight: 550 } } },
    Checkbox: compact,
    InputWrapper: { styles: { error: { fontSize: 12 }, description: { fontSize: 11 } } },
    Loader: { defaultProps: { size: 14 } },
    Menu: { defaultProps: { shadow: 'md', transitionProps: instant, withInitialFocusPlaceholder: false } },
    Modal: {
      defaultProps: {
        centered: true,
        radius: 8,
        transitionProps: instant,
        overlayProps: { backgroundOpacity: 0.4 },
        closeButtonProps: { 'aria-label': 'Close' },
      },
      styles: {
        content: { border: '1px solid var(--line)' },
        title: { fontWeight: 600, fontSize: 15 },
        header: { minHeight: 48, paddingBlock: 8 },
      },
    },
    MultiSelect: dropdown,
    NativeSelect: compact,
    NumberInput: compact,
    PasswordInput: compact,
    Radio: compact,
    SegmentedControl: compact,
    Select: { defaultProps: { ...dropdown.defaultProps, allowDeselect: false } },
    Switch: { defaultProps: { size: 'xs', withThumbIndicator: false } },
    TagsInput: dropdown,
    Text: { defaultProps: { size: 'sm' } },
    Textarea: compact,
    TextInput: { defaultProps: { size: 'xs', spellCheck: false } },
    Tooltip: { defaultProps: { openDelay: 400, fz: 'xs', multiline: true, maw: 340 } },
  },
});

/** Mantine's own secondary and error text is too faint for WCAG AA. */
export const cssVariables: CSSVariablesResolver = () => ({
  variables: {},
  light: {
    '--mantine-color-text': '#1b2330',
    '--mantine-color-dimmed': '#586272',
    '--mantine-color-placeholder': '#6b7482',
    '--mantine-color-error': '#bd2424',
    '--panel': '#f6f7f9',
    '--line': '#dde1e7',
    '--hover': '#eaedf1',
    '--selected': '#d9eaf6',
    '--good': '#1d7a3e',
    '--caution': '#8f5300',
  },
  dark: {
    '--mantine-color-dimmed': '#a3abb9',
    '--mantine-color-placeholder': '#949cab',
    '--mantine-color-error': '#ff8f8f',
    '--mantine-color-anchor': '#7fbde4',
    '--mantine-color-red-light': '#3d2328',
    '--mantine-color-glass-light': '#1d3850',
    '--panel': '#1c2028',
    '--line': '#313743',
    '--hover': '#282e39',
    '--selected': '#1d3850',
    '--good': '#5fd08a',
    '--caution': '#f5b85a',
  },
});
