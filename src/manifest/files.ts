// Apart from the schemas, which a build that changes nothing never loads.
export const MANIFEST_FOLDER = "federation";
export const MANIFEST_FILE = `${MANIFEST_FOLDER}/manifest.json`;
