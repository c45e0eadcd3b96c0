export type MemoryModel = 'none' | 'large' | 'small' | 'micro';

/** docs/viewer.md describes each. */
export interface ViewerOptions {
  disableAnimation: boolean;
  memoryModel: MemoryModel;
  outputBaseUrl: string | undefined;
  detectBaseUrl: boolean;
  emailHeaderStyle: Record<string, string> | undefined;
  removeExtraEmailHeaders: boolean;
  doubleClickInterval: number;
  centerPages: boolean;
  showHighlightLabels: boolean;
  highlightLabelFontFamily: string;
  highlightLabelFontSize: string;
  highlightActivationBoxColor: string | null;
  redactionColor: string;
  redactionFillColor: string | null;
  contentTimeout: number | null;
  showSlideNotes: boolean;
  presentationMode: 'normal' | 'slideshow';
  nochrome: boolean;
  scrollMode: 'vertical' | 'single';
  /** The default toolbar and the status bar. Unless it is set, the view's own option decides. */
  toolbar: boolean | undefined;
}

export function usualOptions(): ViewerOptions {
  const isMobile = globalThis.matchMedia?.('(pointer: coarse)').matches ?? false;
  return {
    disableAnimation: isMobile,
    memoryModel: isMobile ? 'small' : 'large',
    outputBaseUrl: undefined,
    detectBaseUrl: true,
    emailHeaderStyle: undefined,
    removeExtraEmailHeaders: false,
    doubleClickInterval: 500,
    centerPages: true,
    showHighlightLabels: true,
    highlightLabelFontFamily: 'Geneva,Tahoma,Verdana,Helvetica,Arial,sans-serif',
    highlightLabelFontSize: '10pt',
    highlightActivationBoxColor: 'rgba(51,153,238,0.5)',
    redactionColor: 'black',
    redactionFillColor: null,
    contentTimeout: null,
    showSlideNotes: false,
    presentationMode: 'normal',
    nochrome: false,
    scrollMode: 'vertical',
    toolbar: undefined,
  };
}

/** How much of a document's data is kept, and for how many screens on either side its pages stay drawn. */
export const BUDGETS: Record<MemoryModel, { characters: number; screens: number }> = {
  none: { characters: Number.POSITIVE_INFINITY, screens: 6 },
  large: { characters: 32_000_000, screens: 3 },
  small: { characters: 6_000_000, screens: 1.5 },
  micro: { characters: 0, screens: 0.1 },
};

export function budgetOf({ memoryModel }: ViewerOptions): (typeof BUDGETS)[MemoryModel] {
  return BUDGETS[memoryModel] ?? BUDGETS.large;
}
