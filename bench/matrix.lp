% The matrix of a federation from workloads.py, written for clingo's speed: rows are facts, numbers
% are numbers, and only the routes that the workload has are known. A token is made only if a call
% needs it. call(T,D,S): the token T, of the domain D, calls S. role(T,D,R): it carries that role.

call(U,D,S) :- user(U,D), service(S,_).
role(U,D,R) :- user(U,D), holds(U,R).
role(T,D,G) :- role(T,D,R), derive(D,R,G).

arrives(T,D,S,T) :- call(T,D,S), service(S,D).
arrives(T,D,S,(T,B)) :- call(T,D,S), service(S,B), B != D.
crosses(T,D,B) :- call(T,D,S), service(S,B), B != D.
leaves(T,D) :- crosses(T,D,_).
post(T,P) :- leaves(T,D), role(T,D,R), outbound(D,R,P).
post(U,P) :- outbound(D,R,Least,P), role(U,D,R), years(U,Y), Y >= Least.
role((T,B),B,R) :- crosses(T,_,B), post(T,P), inbound(B,P,R).

runs(T,S) :- arrives(_,_,S,T), service(S,B), permit(S,R), role(T,B,R).
call(T,B,C) :- runs(T,S), service(S,B), calls(S,C).

succeeds(T,S) :- runs(T,S), service(S,_), not calls(S,_).
succeeds(T,S) :- runs(T,S), calls(S,C1), calls(S,C2), C1 < C2, passes(T,C1), passes(T,C2).
passes(T,S) :- arrives(T,_,S,T2), succeeds(T2,S).

permits(N) :- N = #count { U,S : passes(U,S), user(U,_) }.
#show permits/1.
