*> As Pro*COBOL takes it, in free format, with each way to get a status.
identification division.
program-id. oracle.
environment division.
configuration section.
special-names. decimal-point is comma.
data division.
working-storage section.
replace ==staff-table== by ==staff==.
exec sql begin declare section end-exec.
01 username  pic x(10) varying.
01 passwd    pic x(10) varying.
77 ename     pic x(10) varying.
01 größe     pic 9v99 value 1,85.
01 氏名      pic n(4).
01 n1        pic 9 value 1.
01 sqlstate  pic x(5).
exec sql end declare section end-exec.
exec sql include sqlca end-exec.
01 shown pic ----9.
78 bonus value 5.
procedure division.
main.
    exec sql whenever sqlerror do perform complain end-exec.
    move "scott" to username-arr  move 5 to username-len
    move "tiger" to passwd-arr  move 5 to passwd-len
    exec sql connect :username identified by :passwd end-exec
    exec sql create table staff-table (id number(4) primary key, ename varchar2(10),
        height number(3,2), kanji varchar2(12)); end-exec
    move "O'Hara" to ename-arr  move 6 to ename-len  move n"山田" to 氏名
    perform 2 times
        exec sql insert into staff-table values (:n1,:ename,:größe,:氏名) end-exec
    end-perform
    initialize ename größe 氏名
    exec sql select ename, height + 0.01, kanji into :ename, :größe, :氏名
        from staff where id in (:n1,2) end-exec
    if 氏名 = n"山田" display ename-arr (1:ename-len) " " größe end-if
    exec sql select nvl(null, :bonus) into :n1 from dual end-exec
    exec sql update staff set id = id + :n1 returning id into :shown end-exec
    display "returned" shown
    exec sql commit work end-exec
    call "alone"
    call "handmade"
    call "linked" using sqlca
    move sqlcode to shown  display "linked" shown
    exec sql whenever not found stop end-exec
    exec sql delete from staff where id = 0 end-exec
    display "not reached".
complain.
    move sqlcode to shown
    display "complaint" shown " " sqlstate " " sqlstate of sqlca.
end program oracle.

program-id. alone.
data division.
working-storage section.
01 sqlcode pic s9(9) comp-5.
01 sqlstate pic x(5).
procedure division.
    exec sql delete from staff where id = 0 end-exec
    if sqlcode = 100 display "alone " sqlstate.
end program alone.

program-id. handmade.
data division.
working-storage section.
01 sqlca.
   05 filler   pic x(12).
   05 sqlcode  pic s9(9) comp-5.
   05 filler   pic x(80).
   05 sqlerrd  pic s9(9) comp-5 occurs 6.
   05 sqlwarn  pic x(8).
   05 sqlstate pic x(5).
procedure division.
    exec sql update staff set height = 2 end-exec
    if sqlcode = 0 and sqlerrd (3) = 1 display "handmade " sqlstate.
end program handmade.

program-id. linked.
data division.
linkage section.
exec sql include sqlca end-exec.
procedure division using sqlca.
    exec sql insert into staff (id) values (6) end-exec.
end program linked.
