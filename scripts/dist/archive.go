package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
	"time"
)

// stamp is the time of every file, since a real one would make each archive differ.
var stamp = time.Date(2000, time.January, 1, 0, 0, 0, 0, time.UTC)

type file struct {
	name string
	mode fs.FileMode
	data []byte
}

// archive packs the files into one folder, in the form that is usual on the system, and returns its name too.
func archive(folder, goos string, program []byte, documents []file) (name string, data []byte, err error) {
	command, extension, write := "pald", ".tar.gz", writeTar
	if goos == "windows" {
		command, extension, write = "pald.exe", ".zip", writeZip
	}
	var packed bytes.Buffer
	err = write(&packed, folder, append([]file{{command, 0o755, program}}, documents...))
	return folder + extension, packed.Bytes(), err
}

func writeTar(to io.Writer, folder string, files []file) error {
	compressed := gzip.NewWriter(to)
	w := tar.NewWriter(compressed)
	for _, f := range files {
		if err := w.WriteHeader(&tar.Header{Name: folder + "/" + f.name, Mode: int64(f.mode), Size: int64(len(f.data)), ModTime: stamp}); err != nil {
			return err
		}
		if _, err := w.Write(f.data); err != nil {
			return err
		}
	}
	return errors.Join(w.Close(), compressed.Close())
}

func writeZip(to io.Writer, folder string, files []file) error {
	w := zip.NewWriter(to)
	for _, f := range files {
		header := &zip.FileHeader{Name: folder + "/" + f.name, Method: zip.Deflate, Modified: stamp}
		header.SetMode(f.mode)
		entry, err := w.CreateHeader(header)
		if err != nil {
			return err
		}
		if _, err := entry.Write(f.data); err != nil {
			return err
		}
	}
	return w.Close()
}
