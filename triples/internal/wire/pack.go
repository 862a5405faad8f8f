package wire

import (
	"encoding/binary"
	"hash/crc32"
	"sync"

	"github.com/klauspost/compress/zstd"
)

// The first byte of packed data.
const (
	packedPlain = iota
	packedZstd
)

// minCompressed is the size under which compression gains too little.
const minCompressed = 1 << 10

// The coders are made once, and are safe for concurrent use. Their
// constructors fail only on bad options.
var (
	castagnoli = crc32.MakeTable(crc32.Castagnoli)
	encoder    = sync.OnceValue(func() *zstd.Encoder {
		e, _ := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithEncoderCRC(false),
			zstd.WithEncoderConcurrency(2), zstd.WithWindowSize(1<<18), zstd.WithAllLitEntropyCompression(true))
		return e
	})
	decoder = sync.OnceValue(func() *zstd.Decoder {
		d, _ := zstd.NewReader(nil, zstd.WithDecoderConcurrency(0))
		return d
	})
)

// scratch holds buffers that a dictionary page usually fits in.
var scratch = sync.Pool{New: func() any { return new([scratchBytes]byte) }}

const scratchBytes = 32 << 10

// Seal returns a copy of data with a checksum after it.
func Seal(data []byte) []byte {
	sealed := append(make([]byte, 0, len(data)+crc32.Size), data...)
	return binary.BigEndian.AppendUint32(sealed, crc32.Checksum(data, castagnoli))
}

// Unseal checks and strips the checksum.
func Unseal(sealed []byte) ([]byte, error) {
	end := len(sealed) - crc32.Size
	if end < 0 || crc32.Checksum(sealed[:end], castagnoli) != binary.BigEndian.Uint32(sealed[end:]) {
		return nil, Corrupt("wrong checksum")
	}
	return sealed[:end], nil
}

// Pack returns data compressed, where that is worth it.
func Pack(data []byte) []byte {
	if len(data) < minCompressed {
		return append([]byte{packedPlain}, data...)
	}
	return encoder().EncodeAll(data, append(make([]byte, 0, len(data)/2), packedZstd))
}

// Unpack returns a decoder of what Pack was given. It fails if packed is bad.
func Unpack(packed []byte) *Decoder {
	if len(packed) > 0 && packed[0] == packedPlain {
		return NewDecoder(packed[1:])
	}
	if len(packed) > 0 && packed[0] == packedZstd {
		buf := scratch.Get().(*[scratchBytes]byte)
		defer scratch.Put(buf)
		if data, err := decoder().DecodeAll(packed[1:], buf[:0]); err == nil {
			return NewDecoder(data)
		}
	}
	return &Decoder{failed: true}
}
