// Package layers has the tests that the module's imports point down.
package layers
