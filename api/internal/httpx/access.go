package httpx

import (
	"crypto/sha256"
	"crypto/subtle"
	"net/http"
	"strings"

	"github.com/gin-gonic/gin"

	"github.com/lodestone-rdf/lodestone/triples/store"
)

type access uint8

const (
	readOnly  access = iota // the server has no token
	anonymous               // it has one, and the request does not
	trusted
)

type accessKey struct{}

// Authenticate notes whether a request carries the token, as a bearer token or
// as the Basic password, and refuses one that carries something else.
func Authenticate(token string) gin.HandlerFunc {
	return func(c *gin.Context) {
		given, present := credentials(c.Request)
		switch {
		case token == "":
		case !present:
			c.Set(accessKey{}, anonymous)
		case SameToken(given, token):
			c.Set(accessKey{}, trusted)
			c.Header("Cache-Control", "private, no-store")
		default:
			challenge(c, "the token is wrong")
		}
	}
}

// SameToken compares in constant time. Hashing first hides the length too.
func SameToken(given, token string) bool {
	a, b := sha256.Sum256([]byte(given)), sha256.Sum256([]byte(token))
	return subtle.ConstantTimeCompare(a[:], b[:]) == 1
}

func credentials(r *http.Request) (token string, present bool) {
	if _, password, ok := r.BasicAuth(); ok {
		return password, true
	}
	header := r.Header.Get("Authorization")
	if scheme, token, _ := strings.Cut(header, " "); strings.EqualFold(scheme, "Bearer") {
		return strings.TrimSpace(token), true
	}
	return "", header != ""
}

func challenge(c *gin.Context, message string) {
	c.Writer.Header().Add("WWW-Authenticate", `Basic realm="Lodestone", charset="UTF-8"`)
	c.Writer.Header().Add("WWW-Authenticate", `Bearer realm="Lodestone"`)
	Refuse(c, http.StatusUnauthorized, message)
}

func accessOf(c *gin.Context) access {
	value, _ := c.Get(accessKey{})
	a, _ := value.(access)
	return a
}

// Visibility returns what the request may read.
func Visibility(c *gin.Context) store.Visibility {
	if accessOf(c) == trusted {
		return store.WithPrivate
	}
	return store.Public
}

var crossOrigin = http.NewCrossOriginProtection()

// MayWrite reports whether the request may write, having refused it if not.
func MayWrite(c *gin.Context) bool {
	_, _, basic := c.Request.BasicAuth()
	switch a := accessOf(c); {
	case a == readOnly:
		Refuse(c, http.StatusForbidden, "this server is read-only; start it with --token to allow writes")
	case a == anonymous:
		challenge(c, "writing needs the token, as a bearer token or as the Basic password")
	case basic && crossOrigin.Check(c.Request) != nil:
		// A browser adds remembered Basic credentials to any site's form.
		Refuse(c, http.StatusForbidden, "a page from another site must send the token as a bearer token")
	default:
		return true
	}
	return false
}

// CommonHeaders opens reading to pages from any site, and answers their preflights.
func CommonHeaders(c *gin.Context) {
	h := c.Writer.Header()
	h.Set("X-Content-Type-Options", "nosniff")
	h.Set("Access-Control-Allow-Origin", "*")
	h.Set("Access-Control-Expose-Headers", "ETag, Link, Location, Content-Location, Retry-After")
	if c.Request.Method == http.MethodOptions {
		h.Set("Access-Control-Allow-Methods", "GET, HEAD, POST, PUT, DELETE")
		h.Set("Access-Control-Allow-Headers", "Accept, Authorization, Content-Type, If-None-Match, *")
		h.Set("Access-Control-Max-Age", "86400")
		c.AbortWithStatus(http.StatusNoContent)
	}
}
