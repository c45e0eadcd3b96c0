import type { FormatId } from '../../identify/table.js';

/** ImageMagick's name for each format that it reads for us. */
// biome-ignore format: a table
export const MAGICK_CODERS: Partial<Record<FormatId, string>> = {
  bmp: 'BMP', heic: 'HEIC', jp2: 'JP2', jpx: 'JP2', j2k: 'J2K', jxl: 'JXL', psd: 'PSD', qoi: 'QOI', ico: 'ICO', cur: 'CUR',
  pcx: 'PCX', dcx: 'PCX', pbm: 'PBM', pgm: 'PGM', ppm: 'PPM', pam: 'PAM', 'float-map': 'PFM', tga: 'TGA', pict: 'PICT', xcf: 'XCF',
  exr: 'EXR', radiance: 'HDR', dpx: 'DPX', cineon: 'CIN', dds: 'DDS', sgi: 'SGI', 'sun-raster': 'SUN', xbm: 'XBM', xpm: 'XPM',
  miff: 'MIFF', viff: 'VIFF', farbfeld: 'FARBFELD', mng: 'MNG', jng: 'JNG', 'photo-cd': 'PCD', vicar: 'VICAR', fits: 'FITS',
  dicom: 'DCM', dng: 'DNG', cr2: 'CR2', cr3: 'CR3', crw: 'CRW', nef: 'NEF', arw: 'ARW', orf: 'ORF', rw2: 'RW2', raf: 'RAF',
  mrw: 'MRW', srw: 'SRW',
};
