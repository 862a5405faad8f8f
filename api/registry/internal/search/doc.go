// Package search keeps a text index of a store's public data.
package search
