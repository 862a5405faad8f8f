// Package openapi serves the description of the routes. The document is written
// by hand, and a test in package api holds it to the router. HEAD is left out:
// it works wherever GET does.
package openapi

import (
	"bytes"
	_ "embed"
	"encoding/json"
	"net/http"

	"github.com/gin-gonic/gin"

	"github.com/lodestone-rdf/lodestone/api/internal/httpx"
)

//go:embed openapi.json
var document []byte

// Register adds /openapi.json, for a store with the given base.
func Register(router gin.IRoutes, base string) {
	router.Match([]string{http.MethodGet, http.MethodHead}, "/openapi.json", func(c *gin.Context) {
		root, _ := json.Marshal(httpx.Root(c.Request, base)) // a string always can be
		httpx.Serve(c, "application/json", bytes.Replace(document, []byte(`"ROOT"`), root, 1))
	})
}
