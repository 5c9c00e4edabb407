// Without a validator URL, Swagger UI contacts no other host.
window.SwaggerUIBundle({ url: "openapi.json", dom_id: "#api", validatorUrl: null, deepLinking: true });
