// The keys of the settings and options that several calls share.
export const BOARD_SETTINGS = ['chip', 'clkin', 'busRatio', 'start', 'name'] as const;
export const RUN_OPTIONS = ['timing', 'seed', 'engine'] as const;
export const BUILD_OPTIONS = [...RUN_OPTIONS, ...BOARD_SETTINGS] as const;
