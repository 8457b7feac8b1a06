"""What pages of every app share: middleware, template filters, downloads and errors."""
