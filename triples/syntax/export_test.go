package syntax

// Tiny chunks and batches make small documents cross every boundary.
var (
	NewChunkedReader = newReader
	NewBatchedWriter = newWriter
)
