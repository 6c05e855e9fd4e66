func early() int { return late(); }
func late() int { if true { return 1; } }
func loops(n int, n float) int { for { break; } }
func nothing() void { return 1; }
func something() int { return; }
func main() void {
    var a int = 1.5;
    var rows int[][] = {{1, 2}, {3}};
    var open int[];
    x := nothing();
    a = "n" + 1;
    a %= 2.0;
    a[0] = late(1);
    a();
    if a { break; }
    switch a { case 1: case -2: case 1: continue; case "s": }
    print(rows, late, totl);
    a := 2
}
