import { contextBridge, webUtils } from 'electron';

// The one thing that a page cannot learn by itself. With it, a dropped file opens in place.
contextBridge.exposeInMainWorld('farglassDesktop', { pathOf: (file: File): string => webUtils.getPathForFile(file) });
