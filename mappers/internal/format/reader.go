package format

// Reader says how a format is recognised and read.
type Reader struct{}
