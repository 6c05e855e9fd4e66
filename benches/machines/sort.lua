local v = {}
for i = 1, 8000 do v[i] = i * 7919 % 10007 end
for i = 2, 8000 do
  local key, j = v[i], i - 1
  while j >= 1 and v[j] > key do
    v[j + 1] = v[j]
    j = j - 1
  end
  v[j + 1] = key
end
print(v[4000])
