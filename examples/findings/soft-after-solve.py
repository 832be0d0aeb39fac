def calls(solver):
    solver.solve()
    solver.add_soft_lit(1, 2)
    solver.solve()
