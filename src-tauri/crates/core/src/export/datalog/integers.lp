
% Values are strings, which clingo cannot read as numbers, and its own numbers have 32 bits.
#script (lua)
function is_integer(value)
  local text = value.type == clingo.SymbolType.String and value.string or ""
  return tostring(math.tointeger(tonumber(text) or 0.5)) == text and text ~= "nil" and 1 or 0
end
function compare(value, bound)
  local a, b = tonumber(value.string), tonumber(bound.string)
  return a < b and -1 or a > b and 1 or 0
end
#end.
may_hold(U,A,V) :- user(U,D), holds(U,A,V), held(D,A), open(D,A,integer), @is_integer(V) = 1.
