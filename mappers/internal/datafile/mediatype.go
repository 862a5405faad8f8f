package datafile

import (
	"path"
	"strings"
)

func typeByExtension(name string) string { return extensions[strings.ToLower(path.Ext(name))] }

// extensions stands in for package mime, whose answers differ between machines.
var extensions = map[string]string{
	".csv": "text/csv", ".tab": "text/tab-separated-values", ".tsv": "text/tab-separated-values",
	".txt": "text/plain", ".md": "text/markdown", ".htm": "text/html", ".html": "text/html",
	".xml": "text/xml", ".json": "application/json", ".geojson": "application/geo+json",
	".dta": "application/x-stata", ".do": "text/x-stata-syntax",
	".sav": "application/x-spss-sav", ".por": "application/x-spss-por", ".sps": "text/x-spss-syntax",
	".sas7bdat": "application/x-sas-system", ".xpt": "application/x-sas-transport", ".sas": "text/x-sas-syntax",
	".rdata": "application/x-rlang-transport", ".r": "text/x-r-source", ".py": "text/x-python",
	".nc": "application/x-netcdf", ".h5": "application/x-hdf5", ".parquet": "application/vnd.apache.parquet",
	".pdf": "application/pdf", ".rtf": "application/rtf", ".doc": "application/msword",
	".docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
	".xls":  "application/vnd.ms-excel",
	".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
	".odt":  "application/vnd.oasis.opendocument.text",
	".ods":  "application/vnd.oasis.opendocument.spreadsheet",
	".zip":  "application/zip", ".gz": "application/gzip", ".tar": "application/x-tar",
	".jpg": "image/jpeg", ".jpeg": "image/jpeg", ".jp2": "image/jp2", ".png": "image/png", ".gif": "image/gif",
	".tif": "image/tiff", ".tiff": "image/tiff", ".svg": "image/svg+xml",
	".mp3": "audio/mpeg", ".wav": "audio/x-wav", ".mp4": "video/mp4", ".mov": "video/quicktime",
}
