func main() {
    x := 5
    print(x);
    switch 2.0 { case 2: case 2.0: case 1 + 1: }
}
