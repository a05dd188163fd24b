def run(code):
    print(code.upper(), end="")
