// %% tags = ["parameters"]
ok := true
// %%%%%%%%%%
n := 1

// %% Quotes tags=['a', "it's", 'say "b"',] hidden=True size = (1, 2.5) more={'x': None}
n

// %% {'tags': ['c']}
n

// %%% Deeper
n

// %%%% Deeper still [markdown]
// Text

// %% tags=["active-ipynb"]
// // A comment
// fmt.Println("notebook")

// %% active="ipynb"
// fmt.Println("too")

// %% run_control={"frozen": true}
// n

// %% tags=["active-go"]
fmt.Println("script")

// %%
// // !ok is a comment here
// !ok

// In[7]:
n
