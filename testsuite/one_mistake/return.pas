function f: integer; begin return 1 end; begin end.
