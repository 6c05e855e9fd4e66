// Arrays are values: they are copied when passed and returned.
func product(a int[2][2], b int[2][2]) int[2][2] {
    var c int[2][2];
    for i := 0; i < 2; i++ {
        for j := 0; j < 2; j++ {
            c[i][j] = a[i][0] * b[0][j] + a[i][1] * b[1][j];
        }
    }
    return c;
}

func main() void {
    step := int[][]{{1, 1}, {1, 0}};
    power := step;
    for n := 2; n <= 10; n++ {
        power = product(power, step);
    }
    print("Fibonacci 10 is ", power[0][1]);
}
