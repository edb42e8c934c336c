/* What the names of a Cactus run's files say. */

export const RESTART = /^output-\d{4,}$/;
export const SHAPE = /^h\.t(\d+)\.ah(\d+)\.gp$/;
export const DIAGNOSTICS = /^BH_diagnostics\.ah(\d+)\.gp$/;
export const MAYA_SPIN = /^ihspin_hn_(\d+)\.asc$/;
export const ILLINOIS_SPIN = /BHspin\.mon$/;
export const MULTIPOLE = /^(?:mp_)?(.+_l\d+_m-?\d+_r[\d.]+)\.asc$/;
/** A variable or group, then a reduction, or nothing for 0D output. */
export const SCALARS = /^(.+)\.(|m(?:ax|in)imum|average|i?norm\w+|i?sum\w*|count|product)\.asc$/;
export const GRID_TEXT = /\.(?:xyz|xy|xz|yz|x|y|z)(?:\.file_\d+)?\.asc$/;
/** Diagonals, and Carpet's 0D HDF5. */
export const UNREAD = /\.d(?:\.file_\d+)?\.asc$|\.d?\.h5$/;
export const CHECKPOINT = /\.chkpt\.|\.it_\d+\./;

const SIGNS = [
  RESTART,
  SHAPE,
  DIAGNOSTICS,
  MAYA_SPIN,
  MULTIPOLE,
  SCALARS,
  GRID_TEXT,
  /\.par$|\.(?:[xyz]{1,3}|file_\d+)\.h5$/,
];

export const isSignOfRun = (name: string): boolean => SIGNS.some((sign) => sign.test(name));
