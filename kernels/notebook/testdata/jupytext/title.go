// ---
// title: Only a title
// ---

// %%
n := 1
