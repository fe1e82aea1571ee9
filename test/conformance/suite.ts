import { declareAttachments } from "./attachments.js";
import { declareAuthentication } from "./authentication.js";
import { declareCatalog } from "./catalog.js";
import { declareExportFilters } from "./export-filters.js";
import { declareExport } from "./export.js";
import { declareFormats } from "./formats.js";
import { declareImportErrors } from "./import-errors.js";
import { declareImport } from "./import.js";
import { declarePublicCompounds } from "./public-compounds.js";
import { declareSearch } from "./search.js";
import { declareTags } from "./tags.js";
import type { Target } from "./target.js";
import { declareUploads } from "./uploads.js";
import { declareValues } from "./values.js";
import { declareVisibility } from "./visibility.js";

/**
 * Declares the tests of Design Hub's REST API, which use HTTP alone. Each topic makes its own users and projects.
 * `target` is read only when they run, so a `beforeAll` may fill it in.
 */
export function declareConformance(target: Target) {
  declareAuthentication(target);
  declareCatalog(target);
  declareImport(target);
  declareImportErrors(target);
  declarePublicCompounds(target);
  declareExport(target);
  declareExportFilters(target);
  declareSearch(target);
  declareFormats(target);
  declareValues(target);
  declareTags(target);
  declareAttachments(target);
  declareUploads(target);
  declareVisibility(target);
}
