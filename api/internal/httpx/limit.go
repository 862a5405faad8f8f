package httpx

import (
	"errors"
	"reflect"
	"strings"
	"sync"

	"github.com/gin-gonic/gin"

	"github.com/lodestone-rdf/lodestone/api/registry"
)

// ErrBusy is wrapped by the refusal of a request that may succeed if it is sent again.
var ErrBusy = errors.New("the server is busy")

// RetryLater tells a client that is about to be refused when to try again.
func RetryLater(c *gin.Context) { c.Header("Retry-After", "5") }

type limitKey struct{}

var settings = sync.OnceValue(func() map[string]string {
	names := map[string]string{}
	for _, field := range reflect.VisibleFields(reflect.TypeFor[registry.Limits]()) {
		names[field.Tag.Get("toml")] = field.Tag.Get("toml")
	}
	return names
})

// NoteLimit records, for the log and the metrics, the limit that a failure's
// message names. Only real settings count, since a message may quote the client.
func NoteLimit(c *gin.Context, message string) {
	_, rest, _ := strings.Cut(message, "(the setting is limits.")
	name, _, _ := strings.Cut(rest, ")")
	if setting, ok := settings()[name]; ok {
		c.Set(limitKey{}, setting)
	}
}

// LimitOf returns the setting of the limit that a request ran into, or "".
func LimitOf(c *gin.Context) string { return c.GetString(limitKey{}) }
