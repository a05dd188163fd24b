"""From the text of `.col` files to the model."""
