begin list array t[1:2]; own list o; list a; integer i;
 procedure u(x, y); begin y := car x; t[2] := cdr x end;
 procedure s(x); list x; x := 9 cons 0;
 list procedure ap(f, x); list procedure f; list x; ap := f(x);
 list procedure hd(x); list x; hd := car x;
 t[1] := 5 cons (6 cons 0); u(t[1], a); outinteger(1, loc of a); s(t[1]); s(car t[2]); s(o);
 outinteger(1, loc of car car t[2]); i := ap(hd, o); outinteger(1,i);
 a := if i > 0 then o else 0; i := car a; outinteger(1,i); newline(1)
end
