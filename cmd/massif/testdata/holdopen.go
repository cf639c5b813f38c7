// Holdopen keeps a file open, as an editor does, until its standard input ends.
package main

import (
	"fmt"
	"io"
	"log"
	"os"
)

func main() {
	file, err := os.Open(os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
	defer file.Close()
	fmt.Println("open")
	_, _ = io.Copy(io.Discard, os.Stdin)
}
