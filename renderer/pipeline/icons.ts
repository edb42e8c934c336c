import {
  type Icon,
  IconArrowsUpRight,
  IconChartHistogram,
  IconChartLine,
  IconCloud,
  IconGradienter,
  IconGrid4x4,
  IconLayoutBoardSplit,
  IconNumbers,
  IconPalette,
  IconPuzzle,
  IconTopologyRing,
  IconWind,
} from '@tabler/icons-react';

const PLOT_ICONS: Record<string, Icon> = {
  Pseudocolor: IconPalette,
  Mesh: IconGrid4x4,
  Contour: IconGradienter,
  Vector: IconArrowsUpRight,
  'Field lines': IconWind,
  Volume: IconCloud,
  Curve: IconChartLine,
  Histogram: IconChartHistogram,
  FilledBoundary: IconPuzzle,
  Subset: IconLayoutBoardSplit,
  Label: IconNumbers,
};

export const plotIcon = (type: string): Icon => PLOT_ICONS[type] ?? IconTopologyRing;
