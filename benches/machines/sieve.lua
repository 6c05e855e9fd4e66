local prime, count = {}, 0
for _ = 1, 100 do
  for i = 1, 50000 do prime[i] = 1 end
  for i = 2, 50000 do
    if prime[i] == 1 then
      count = count + 1
      for j = i + i, 50000, i do prime[j] = 0 end
    end
  end
end
print(count)
