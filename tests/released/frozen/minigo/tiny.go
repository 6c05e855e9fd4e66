var n int = 2;
