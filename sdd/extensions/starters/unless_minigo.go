func main() void {
    for i := 1; i <= 5; i++ {
        unless i % 2 == 1 { print(i); }
    }
}
