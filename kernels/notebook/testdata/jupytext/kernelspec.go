// ---
// jupyter:
//   kernelspec:
//     display_name: Alfven on the cluster
//     language: go
//     name: alfven-cluster
// ---

// %%
n := 1
