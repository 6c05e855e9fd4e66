func main() void { var m int[2][2]; i := 2; print("before"); m[0][i] = 1; print("after"); }
