var r: real; begin r := r ^ 2 end.
