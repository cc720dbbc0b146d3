import type * as SheetJS from '@e965/xlsx';
import { InputError } from '@kyfan/game';
import type AdmZip from 'adm-zip';
import { checkLimit } from '../../limits';

/** A workbook's parts that can hold cells. Pictures, charts and pivot caches stay packed. */
const NEEDED = /^(?!xl\/(?:media|charts|pivot|embeddings)).*\.(?:xml|rels)$/i;
/** A workbook has a few parts for each sheet, and Excel has this many rows. */
const MOST_PARTS = 10_000;
const MOST_ROWS = 2 ** 20;

type Library = typeof SheetJS & { parse_zip(zip: unknown, options: SheetJS.ParsingOptions): SheetJS.WorkBook };

/** An .xlsx file. Both libraries are loaded only here, so that they cost other runs nothing. */
export class WorkbookParts {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  readonly library = require('@e965/xlsx') as Library;
  private readonly parts: unknown;

  /** SheetJS would neither bound what it unpacks nor compare checksums, so adm-zip unpacks for it. */
  constructor(
    private readonly file: string,
    bytes: Buffer,
  ) {
    // eslint-disable-next-line @typescript-eslint/no-require-imports
    const Zip = require('adm-zip') as typeof AdmZip;
    const entries = this.undamaged(() => {
      const zip = new Zip(bytes, { readEntries: false });
      return zip.getEntryCount() > MOST_PARTS ? [] : zip.getEntries().filter(({ entryName }) => NEEDED.test(entryName));
    });
    if (!entries.some(({ entryName }) => /^xl[\\/]workbook\d*\.xml$/i.test(entryName))) {
      throw new InputError('this is a zip archive, but no .xlsx workbook: save the sheet as .xlsx or CSV', { file });
    }
    const size = entries.reduce((sum, { header }) => sum + Math.max(header.size, header.compressedSize), 0);
    checkLimit('workbookBytes', size, { file });
    const { utils } = this.library.CFB;
    this.parts = utils.cfb_new();
    for (const entry of entries) {
      this.undamaged(() => utils.cfb_add(this.parts, entry.entryName, entry.getData(), { unsafe: true }));
    }
  }

  /** The workbook, with the cells of one sheet or of all. Without cells, it still lists its sheets. */
  parse(cells: { sheets?: string; bookSheets?: true }): SheetJS.WorkBook {
    const values = { dense: true, cellNF: true, sheetStubs: true, cellHTML: false, cellText: false };
    // Without `WTF`, a sheet that cannot be parsed is left out in silence.
    return this.undamaged(() =>
      this.library.parse_zip(this.parts, { ...values, ...cells, sheetRows: MOST_ROWS, WTF: true }),
    );
  }

  private undamaged<T>(step: () => T): T {
    try {
      return step();
    } catch {
      const reason = 'this workbook is damaged or cut short: open it in a spreadsheet, and save it again';
      throw new InputError(reason, { file: this.file });
    }
  }
}
