n := 1;
var v int[3];
func bump() int { n += 10; return n; }
func loud(tag string, truth bool) bool { print(tag); return truth; }
func clear(a int[3]) int { a[0] = 0; return len(a); }
func first(a int[3], ignored int) int { return a[0]; }
func sign(x float) int {
    switch true { case x < 0: return -1; case x > 0: return 1; break; default: return 0; }
}
func main() void {
    print(n + bump(), " ", n, " ", bump() + n);
    n = 1; v[n] = bump(); print(v[1]);
    n = 0; v[n++] = n; v[n++] += n * 100; print(v[0], " ", v[1], " ", n-- - n);
    n = 1; n += bump(); print(n);
    print(loud("a", false) && loud("b", True), !loud("c", False) || loud("d", true));
    v = {v[1], v[0]}; print(clear(v), " ", v[0], " ", v[1], " ", v[2]);
    print(first(v, v[0]++));
    rows := string[][]{{"a", "b"}, {"c", "\"d\""}}; row := rows[1]; row[0] = "x";
    print(rows[1][0], row[0], row[1], len(rows[0]), "b" > "ab");
    print(-7 / 2, " ", -7 % 2, " ", 7 / 2.0, " ", 6000000000 / 2, " ", toInt(-2.9), toStr(1.5) + toStr(true), sign(-3));
    for i := 0; i < 2; i++; { var fresh float[2]; n := n + i; fresh[1] += 0.5; print(fresh[1], " ", n); }
}
