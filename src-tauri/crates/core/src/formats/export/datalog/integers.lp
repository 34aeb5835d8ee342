
% Values are strings, which clingo cannot read as numbers, and its own numbers have 32 bits.
% compare gives -1, 0 or 1, and nothing for a value that is not a plain integer.
#script (lua)
function compare(value, bound)
  local text = value.type == clingo.SymbolType.String and value.string or ""
  local a, b = math.tointeger(tonumber(text) or 0.5), tonumber(bound.string)
  if not a or tostring(a) ~= text then return {} end
  return a < b and -1 or a > b and 1 or 0
end
#end.
may_hold(U,A,V) :- user(U,D), holds(U,A,V), held(D,A), open(D,A,integer), @compare(V,"0") <= 1.
