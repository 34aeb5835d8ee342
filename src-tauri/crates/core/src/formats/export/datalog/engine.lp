% ---- How a call is decided. This part is the same for every federation.
% A token T is a term that says where it came from. in(T,D): it is in the words of domain D.
% has(T,Attribute,Value): it carries that claim.

#show is_permitted/3.
#show ignored/3.
#defined user/2. #defined holds/3. #defined domain/1. #defined open/3. #defined listed/3.
#defined held/2. #defined service/2. #defined action/2. #defined promoted/1. #defined imported/1.
#defined service_holds/3. #defined has_rows/2. #defined entrusts/2. #defined calls/5.
#defined meets_contract_at_home/3. #defined partly_known/1.
#defined meets_contract/3. #defined meets_rule/3. #defined authorized/3. #defined loan/5.
#defined breaks_conflict/1. #defined cycle_call/3. #defined cycle_demand/2. #defined meets_demand/3.

% A user's own claims. One that Entente would refuse counts for nothing, and is shown as ignored.
may_hold(U,A,V) :- user(U,D), holds(U,A,V), held(D,A), listed(D,A,V).
may_hold(U,A,V) :- user(U,D), holds(U,A,V), held(D,A), open(D,A,text), V != "".
has(home(U),A,V) :- may_hold(U,A,V).
ignored(U,A,V) :- holds(U,A,V), not may_hold(U,A,V).

in(home(U),D) :- user(U,D).
in(own(S),D) :- service(S,D).
has(own(S),A,V) :- service_holds(S,A,V).
in(empty(D),D) :- domain(D).

% call(T,S,A): someone with the token T calls the action A of the service S.
call(home(U),S,A) :- user(U,_), action(S,A).

% route(T,S,R,T2): the route R is open, and T arrives by it as T2.
goes(T,D,S,B) :- call(T,S,_), in(T,D), service(S,B), not imported(S), not partly_known(S).
route(T,S,local,T) :- goes(T,D,S,D).
route(T,S,federated,inbound(outbound(T),B)) :- goes(T,D,S,B), D != B, promoted(S).
route(T,S,direct,direct(T,B)) :- goes(T,D,S,B), has_rows(B,D).
route(T,S,entrusted,empty(B)) :- goes(T,D,S,B), entrusts(S,D).
leaves(T,D) :- route(T,_,federated,_), in(T,D).
in(T2,B) :- route(_,S,_,T2), service(S,B).
arrives(T2,S,A) :- call(T,S,A), route(T,S,R,T2), R != entrusted.

admits(T,S,A,R,T2) :- call(T,S,A), route(T,S,R,T2), R != entrusted,
    meets_contract(T2,S,A), meets_rule(T2,S,A).
admits(T,S,A,local,T) :- call(T,S,A), route(T,S,local,T),
    meets_contract_at_home(T,S,A), meets_rule(T,S,A).
admits(T,S,A,entrusted,T2) :- call(T,S,A), route(T,S,entrusted,T2), authorized(T,S,A).

% A loan counts at the first hop only, and never against a conflict.
lends(L,U,S,A) :- loan(L,U,S,A,Until), today <= Until.
in(pooled(U),D) :- lends(_,U,_,_), user(U,D).
has(pooled(U),A,V) :- lends(_,U,_,_), has(home(U),A,V).
has(pooled(U),A,V) :- lends(L,U,_,_), has(home(L),A,V).
borrows(U,S,A,T2) :- lends(L,U,S,A), authorized(home(L),S,A), not breaks_conflict(pooled(U)),
    route(home(U),S,entrusted,T2).

% An action that runs with a token makes its own calls.
runs(T2,S,A) :- admits(_,S,A,_,T2).
runs(T2,S,A) :- borrows(_,S,A,T2).
makes(T,S,A,T,S2,A2) :- runs(T,S,A), calls(S,A,S2,A2,requester).
makes(T,S,A,own(S),S2,A2) :- runs(T,S,A), calls(S,A,S2,A2,self).
call(T2,S2,A2) :- makes(_,_,_,T2,S2,A2).

% A call fails only for a reason, so a cycle of calls does not fail by itself.
stumbles(T,S,A) :- makes(T,S,A,T2,S2,A2), fails(T2,S2,A2).
stumbles(T,S,A) :- runs(T,S,A), cycle_call(S,A,C), cycle_demand(C,N), not meets_demand(T,C,N).
way(local;federated;direct;entrusted).
blocked(T,S,A,R) :- call(T,S,A), way(R), not admits(T,S,A,R,_).
blocked(T,S,A,R) :- admits(T,S,A,R,T2), stumbles(T2,S,A).
fails(T,S,A) :- blocked(T,S,A,local), blocked(T,S,A,federated), blocked(T,S,A,direct),
    blocked(T,S,A,entrusted).

is_permitted(U,A,S) :- call(home(U),S,A), not fails(home(U),S,A).
is_permitted(U,A,S) :- borrows(U,S,A,T2), not stumbles(T2,S,A).
